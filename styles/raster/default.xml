<Map>
  <Parameters>
    <Parameter name="title">Its own colours, or greys</Parameter>
  </Parameters>
</Map>
